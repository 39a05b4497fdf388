// What Sinter does with import() on Node, which Jest does not offer.
const { Bootstrap } = require('sinter');
const { Config, config } = require('sinter/config');
const { plugins } = require('sinter/plugins');
const { exports: entries } = require('sinter/package.json');
const { Greeter } = require('./beans/greeter');

test.each(Object.keys(entries))('the entry point %s loads', (entry) => {
  expect(() => require(`sinter${entry.slice(1)}`)).not.toThrow();
});

test.each([
  ['scan()', (bootstrap) => bootstrap.scan('beans')],
  ['plugins()', (bootstrap) => bootstrap.extensions(plugins({ directory: 'beans' }))],
])('%s finds the very class that the test has', async (_, add) => {
  const container = await add(new Bootstrap()).initialize();
  expect(container.get(Greeter)).toBeInstanceOf(Greeter);
  await container.close();
});

test('a YAML file is read', async () => {
  const container = await new Bootstrap().extensions(config({ files: ['settings.yaml'] })).initialize();
  expect(container.get(Config).get('greeting')).toBe('hello');
  await container.close();
});
