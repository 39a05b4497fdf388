import { PGlite } from '@electric-sql/pglite';
import { Bootstrap, Emitter, Inject, Observes, Singleton } from 'sinter';
import { During, Transaction, Transactional, pgliteDriver, transactions } from 'sinter/transactions';

class Booked {
  constructor(readonly seat: string) {}
}

@Singleton()
@Inject(Transaction, Emitter.of(Booked))
class Bookings {
  constructor(
    private readonly transaction: Transaction,
    private readonly booked: Emitter<Booked>,
  ) {}

  @Transactional()
  async book(seat: string): Promise<void> {
    this.booked.fire(new Booked(seat));
    await this.transaction.query('insert into seats values ($1)', [seat]);
  }

  @Observes(Booked)
  @During('afterSuccess')
  confirm({ seat }: Booked): void {
    console.log(`confirmed ${seat}`);
  }
}

const database = await PGlite.create();
await database.exec('create table seats (seat text primary key)');
const container = await new Bootstrap()
  .beanClasses(Bookings)
  .extensions(transactions(pgliteDriver(database)))
  .initialize();

const bookings = container.get(Bookings);
await bookings.book('4A');
await bookings.book('4A').catch(() => console.log('4A is taken'));
await container.close();
await database.close();
