import { Bootstrap, Emitter, Inject, Observes, ObservesAsync, Priority, Singleton } from 'sinter';

class ParcelSent {
  constructor(readonly id: number) {}
}

@Singleton()
@Inject(Emitter.of(ParcelSent))
class Depot {
  constructor(private readonly sent: Emitter<ParcelSent>) {}

  async dispatch(id: number): Promise<void> {
    await this.sent.fireAsync(new ParcelSent(id));
    console.log('everyone knows');
  }
}

class Tracking {
  @ObservesAsync(ParcelSent)
  async notifyCustomer(parcel: ParcelSent): Promise<void> {
    console.log(`customer told about ${parcel.id}`);
  }

  @ObservesAsync(ParcelSent)
  @Priority(100)
  async bookCourier(parcel: ParcelSent): Promise<void> {
    console.log(`courier booked for ${parcel.id}`);
  }

  @Observes(ParcelSent)
  count(): void {
    console.log('counted');
  }
}

await using container = await new Bootstrap().beanClasses(Depot, Tracking).initialize();
await container.get(Depot).dispatch(7);
