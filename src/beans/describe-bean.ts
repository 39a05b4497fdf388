import type { Member } from '../metadata/elements.js';
import type { Bean } from '../spi/bean.js';

/** A bean, with the names that messages give to its parts. */
export interface DescribedBean extends Bean {
  readonly className: string;
  describeMember(member: Member): string;
}

/** Who added a bean. A producer came with the class that declares it. */
interface Added {
  readonly source: string | undefined;
  readonly module?: string | undefined;
  readonly declaringBean?: Added | undefined;
}

export function moduleOf(bean: Added): string | undefined {
  return bean.module ?? bean.declaringBean?.module;
}

/** Such as `module "storage"` and `extension "config"`. */
export function contributorsOf(bean: Added | undefined): string[] {
  const module = bean && moduleOf(bean);
  return [
    ...(module === undefined ? [] : [`module "${module}"`]),
    ...(bean?.source === undefined ? [] : [`extension "${bean.source}"`]),
  ];
}

/** The bean with its origin, such as `SmtpMailer (class, @ApplicationScoped)`. */
export function describeBean(bean: Bean): string {
  const facts = [bean.kind, `@${bean.scope.name}`];
  if (bean.alternative) facts.push('@Alternative');
  if (bean.priority !== undefined) facts.push(`priority ${bean.priority}`);
  facts.push(...contributorsOf(bean).map((contributor) => `from ${contributor}`));
  return `${bean.toString()} (${facts.join(', ')})`;
}
