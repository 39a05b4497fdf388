import { Container, DeploymentError, Bootstrap } from 'sinter';
import { TestBed } from 'sinter/testing';
import { application, Prices, Till } from './shop';

test('a replaced bean serves requests that overlap', async () => {
  const app = await new TestBed(application).replace(Prices, { of: () => 2 }).start();
  const total = (...items: string[]) => app.get(Container).runInRequest(() => app.get(Till).total(...items));
  expect(await Promise.all([total('tea'), total('tea', 'cake')])).toEqual([2, 4]);
  await app.close();
});

test('a fault in the wiring is a DeploymentError', async () => {
  await expect(new Bootstrap().beanClasses(Till).initialize()).rejects.toBeInstanceOf(DeploymentError);
});
