import { ApplicationScoped, Bootstrap, Emitter, Implements, Inject, ObservesAsync, token } from 'sinter';

interface Notifier {
  notify(text: string): void;
}
const Notifier = token<Notifier>('Notifier');

class ParcelShipped {
  constructor(readonly id: number) {}
}

@Implements(Notifier)
class ConsoleNotifier implements Notifier {
  notify(text: string) {
    console.log(text);
  }
}

@ApplicationScoped()
@Inject(Notifier)
class Tracking {
  constructor(private readonly notifier: Notifier) {}

  @ObservesAsync(ParcelShipped)
  announce(parcel: ParcelShipped) {
    this.notifier.notify(`parcel ${parcel.id} is on its way`);
  }
}

@Inject(Emitter.of(ParcelShipped))
class Warehouse {
  constructor(private readonly shipped: Emitter<ParcelShipped>) {}

  ship(id: number) {
    return this.shipped.fireAsync(new ParcelShipped(id));
  }
}

await using container = await new Bootstrap().beanClasses(ConsoleNotifier, Tracking, Warehouse).initialize();
await container.get(Warehouse).ship(7);
