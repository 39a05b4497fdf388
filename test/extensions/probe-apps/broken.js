import { annotate, Bootstrap, Inject, token } from 'sinter';

class Checkout {}

export default new Bootstrap().beanClasses(annotate(Checkout, [Inject(token('Ledger'))]));
