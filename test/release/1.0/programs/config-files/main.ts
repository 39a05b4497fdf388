// Opens each configuration file, and prints all its values with their sources.
import { Bootstrap } from 'sinter';
import { Config, ConfigError, config, listOf, type ConfigOptions } from 'sinter/config';

async function open(options: ConfigOptions, read: (settings: Config) => void): Promise<void> {
  await using container = await new Bootstrap().extensions(config({ env: {}, ...options })).initialize();
  read(container.get(Config));
}

function valueOf(settings: Config, key: string): unknown {
  try {
    return settings.get(key);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    try {
      return settings.get(key, listOf(String));
    } catch {
      return error.code;
    }
  }
}

const files: ConfigOptions['files'] = [
  ...['app.properties', 'app.env', 'app.json', 'app.jsonc', 'app.yaml'],
  ...['latin1.properties', 'bom.env', 'utf16.yml', 'empty.yaml'],
  { path: 'cyrillic.conf', format: 'properties', encoding: 'windows-1251' },
  { path: 'absent.yaml', optional: true },
];

for (const file of files) {
  await open({ files: [file] }, (settings) => {
    for (const key of settings.keys().sort())
      console.log(settings.sourceOf(key), key, JSON.stringify(valueOf(settings, key)));
  });
}

await open({ files, profile: 'dev', env: { VERSION: '2' } }, (settings) => {
  console.log(settings.profile, settings.get('url'), settings.get('db.url'), settings.get('version'));
  console.log(['size', 'db.max-size', 'limits.rate', 'dotted.key', 'agent'].map((key) => settings.get(key, Number)));
  console.log(
    ['db.trace', 'exported'].map((key) => settings.get(key, Boolean)),
    settings.getOptional('empty', Number),
  );
  console.log(settings.get('list', listOf(String)), settings.get('servers[0].ports', listOf(Number)));
});
