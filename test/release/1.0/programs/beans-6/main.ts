import { Bootstrap, Factory, Inject, assisted } from 'sinter';

class Printer {
  print(text: string) {
    console.log(text);
  }
}

@Inject(Printer, assisted<number>())
class Invoice {
  constructor(
    private readonly printer: Printer,
    private readonly total: number,
  ) {}
  issue() {
    this.printer.print(`total: ${this.total}`);
  }
}

@Inject(Factory.of(Invoice, assisted<number>()))
class Billing {
  constructor(readonly invoices: Factory<Invoice, [number]>) {}
}

await using container = await new Bootstrap().beanClasses(Printer, Invoice, Billing).initialize();
container.get(Billing).invoices.create(99).issue();
