import { Alternative, Bootstrap, Implements, token } from 'sinter';

const Mailer = token<object>('Mailer');

@Implements(Mailer)
class SmtpMailer {}

@Alternative()
@Implements(Mailer)
class FakeMailer {}

const deployment = await new Bootstrap().beanClasses(SmtpMailer, FakeMailer).inspect();
console.log(deployment.explain(Mailer));
// Mailer with @Default
//    chosen     SmtpMailer (class, @Dependent)
//    rejected   FakeMailer has the type, but is an alternative that nothing selects
