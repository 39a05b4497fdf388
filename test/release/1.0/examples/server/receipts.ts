import { ApplicationScoped, ObservesAsync } from 'sinter';
import { During } from 'sinter/transactions';
import { OrderPlaced, type Order } from './orders.js';

/** Prints a receipt where a real service would mail it. */
@ApplicationScoped()
export class Receipts {
  @ObservesAsync(OrderPlaced)
  @During('afterSuccess')
  send({ id, customer, item, quantity }: Order): void {
    console.log(`receipt to ${customer}: order ${id}, ${quantity} x ${item}`);
  }
}
