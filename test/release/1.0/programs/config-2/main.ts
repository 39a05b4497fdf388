import { Bootstrap } from 'sinter';
import { Config, config, converter, listOf } from 'sinter/config';

await using container = await new Bootstrap()
  .property('mirrors', 'https://a.example, https://b.example')
  .extensions(config({ env: {}, converters: [converter(URL, (text) => new URL(text))] }))
  .initialize();

const settings = container.get(Config);
console.log(settings.get('mirrors', listOf(URL))[1]?.host, 'from', settings.sourceOf('mirrors'));
console.log(settings.getOptional('retries', Number) ?? 3, settings.keys(), settings.profile);
