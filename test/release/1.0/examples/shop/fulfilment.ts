import { ApplicationScoped, Inject, ObservesAsync, Priority } from 'sinter';
import { Mailer } from './mail.js';
import { OrderPlaced } from './orders.js';

@ApplicationScoped()
@Inject(Mailer)
export class Receipts {
  constructor(private readonly mailer: Mailer) {}

  @ObservesAsync(OrderPlaced)
  @Priority(300)
  async send(order: OrderPlaced): Promise<void> {
    order.steps.push(`receipt ${await this.mailer.send(order.email, `Your order ${order.number}`)}`);
  }
}

@ApplicationScoped()
export class Payments {
  @ObservesAsync(OrderPlaced)
  @Priority(200)
  async charge(order: OrderPlaced): Promise<void> {
    order.steps.push('payment taken');
  }
}

/** Has no scope, so each order would meet a full shelf. The `modernize` extension corrects that. */
export class Warehouse {
  #stock = 10;

  @ObservesAsync(OrderPlaced)
  @Priority(100)
  async reserve(order: OrderPlaced): Promise<void> {
    order.steps.push(`${order.item} reserved, ${--this.#stock} left`);
  }
}

/** The `modernize` extension vetoes this class, so no fax is ever sent. */
@ApplicationScoped()
export class FaxGateway {
  @ObservesAsync(OrderPlaced)
  async send(order: OrderPlaced): Promise<void> {
    order.steps.push('fax sent');
  }
}
