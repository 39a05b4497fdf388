import type { Member } from '../metadata/elements.js';
import type { Bean } from '../spi/bean.js';

/** A bean, with the names that messages give to its parts. */
export interface DescribedBean extends Bean {
  readonly className: string;
  describeMember(member: Member): string;
}

/** The bean with its origin, such as `SmtpMailer (class, @ApplicationScoped)`. */
export function describeBean(bean: Bean): string {
  const facts = [bean.kind, `@${bean.scope.name}`];
  if (bean.alternative) facts.push('@Alternative');
  if (bean.priority !== undefined) facts.push(`priority ${bean.priority}`);
  if (bean.source !== undefined) facts.push(`from extension "${bean.source}"`);
  return `${bean.toString()} (${facts.join(', ')})`;
}
