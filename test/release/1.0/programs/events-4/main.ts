import { assisted, Bootstrap, Factory, Inject, Observes, ObservesFilter } from 'sinter';

class FileSaved {
  @ObservesFilter('file') readonly path: string;

  constructor(path: string) {
    this.path = path;
  }
}

@Inject(assisted<string>())
class Preview {
  @ObservesFilter('file') readonly shows: string;

  constructor(path: string) {
    this.shows = path;
  }

  @Observes(FileSaved, { reception: 'ifExists' })
  redraw(): void {}
}

@Inject(Factory.of(Preview, assisted<string>()))
class Workspace {
  constructor(readonly previews: Factory<Preview, [string]>) {}
}

await using container = await new Bootstrap().beanClasses(Preview, Workspace).initialize();
const { previews } = container.get(Workspace);
const open = ['a.md', 'a.md', 'b.md'].map((path) => previews.create(path));

console.log(container.emitter(FileSaved).fire(new FileSaved('a.md')));
await previews.destroy(open[0]!);
console.log(container.emitter(FileSaved).fire(new FileSaved('a.md')));
