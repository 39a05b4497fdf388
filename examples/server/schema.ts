import { integer, pgTable, serial, text } from 'drizzle-orm/pg-core';

export const stock = pgTable('stock', {
  item: text().primaryKey(),
  quantity: integer().notNull(),
});

export const orders = pgTable('orders', {
  id: serial().primaryKey(),
  customer: text().notNull(),
  item: text().notNull(),
  quantity: integer().notNull(),
});

/** A real service would have drizzle-kit write its migrations. */
export const CREATE_TABLES = [
  'create table if not exists stock (item text primary key, quantity integer not null)',
  `create table if not exists orders (
     id serial primary key, customer text not null, item text not null, quantity integer not null)`,
];
