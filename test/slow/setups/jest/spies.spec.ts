import { application, Counter, Greeter } from './spied';

test('a spy on a proxy reads back, reaches #private state, and can be restored', async () => {
  const container = await application.initialize();
  const counter = container.get(Counter);
  const spy = jest.spyOn(counter, 'add');
  expect(counter.add(2)).toBe(2);
  expect(counter.add).toHaveBeenCalledTimes(1);
  expect(counter.add).toHaveBeenCalledWith(2);

  spy.mockReturnValue(-1);
  expect(container.get(Counter).add(2)).toBe(-1);

  spy.mockRestore();
  expect(jest.isMockFunction(counter.add)).toBe(false);
  expect(counter.add(3)).toBe(5);
  await container.close();
});

test('an intercepted bean sees a spy that is put on its prototype after boot', async () => {
  const container = await application.initialize();
  const greeter = container.get(Greeter);
  expect(greeter.greet('Ada')).toBe('[Hello, Ada]');

  const spy = jest.spyOn(Greeter.prototype, 'greet').mockReturnValue('spied');
  expect(greeter.greet('Ada')).toBe('[spied]');
  expect(spy).toHaveBeenCalledWith('Ada');

  spy.mockRestore();
  expect(greeter.greet('Ada')).toBe('[Hello, Ada]');
  await container.close();
});
