// Names that mean something in HTML, JSON, DOT or Mermaid, or to a plain object; and two that are alike.
import { annotate, Bootstrap, Inject, Named } from 'sinter';

export const NAMES = ['</script><b id="bold">', '<!-- "a" --> b', 'back\\slash &amp; #1;', '__proto__', 'Twin', 'Twin'];

const classes = NAMES.map((name) => Object.defineProperty(class {}, 'name', { value: name }));
annotate(classes[0], [Inject(...classes.slice(1)), Named('</script>')]);

export default () => new Bootstrap().beanClasses(...classes);
