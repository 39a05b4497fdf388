import { ApplicationScoped, Inject, RequestScoped } from 'sinter';
import { FetchRequest } from 'sinter/fetch';

@RequestScoped()
export class Visitor {
  @Inject(FetchRequest) request!: Request;

  get name(): string {
    return this.request.headers.get('x-guest') ?? 'a stranger';
  }
}

@ApplicationScoped()
@Inject(Visitor)
export class GuestBook {
  private readonly names: string[] = [];

  constructor(private readonly visitor: Visitor) {}

  sign(): string {
    this.names.push(this.visitor.name);
    return this.visitor.name;
  }

  guests(): readonly string[] {
    return this.names;
  }
}
