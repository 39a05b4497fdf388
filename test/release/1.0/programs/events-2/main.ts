import { Bootstrap, EventMetadata, Observes, qualifier, token } from 'sinter';

interface Reading {
  celsius: number;
}
const Reading = token<Reading>('Reading');
const Room = qualifier<string>('Room');

class Thermostat {
  @Observes(Reading)
  @Room('cellar')
  cellar(reading: Reading): void {
    console.log(`cellar at ${reading.celsius}`);
  }

  @Observes(Reading, { inject: [EventMetadata] })
  anywhere(_: Reading, metadata: EventMetadata): void {
    console.log(`reading from ${String(metadata.qualifiers.find(({ type }) => type === Room)?.value)}`);
  }
}

await using container = await new Bootstrap().beanClasses(Thermostat).initialize();
const readings = container.emitter(Reading);
readings.select(Room('cellar')).fire({ celsius: 11 });
readings.select(Room('attic')).fire({ celsius: 28 });
