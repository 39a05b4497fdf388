import { transactionCases } from './transaction-cases.js';
import { lifetimeCases } from './transaction-lifetime-cases.js';
import { optionCases } from './transaction-option-cases.js';
import type { Subject } from './transaction-subjects.js';

/** Registers what must hold on every driver. `checkedOut` counts the connections that are in use. */
export function driverSuite(test, name: string, subject: Subject, checkedOut: () => number) {
  const named = (title, body) => test(`${title} (${name})`, body);
  transactionCases(named, () => subject.driver);
  optionCases(named, subject);
  lifetimeCases(named, subject, checkedOut);
}
