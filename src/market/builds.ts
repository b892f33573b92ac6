import { InputError } from "../errors";

interface Build {
  /** Returns the result, or throws what building it threw. */
  readonly outcome: () => unknown;
  /** The names whose quotes it rests on, directly or through other builds. */
  readonly reads: ReadonlySet<string>;
}

/**
 * Things that are built from quotes, each once and when it is first needed, which puts them in dependency order.
 * After some quotes have moved, whatever does not rest on them is taken from the builds before the move.
 */
export class Builds {
  private readonly done = new Map<string, Build>();
  private readonly underWay: { key: string; reads: Set<string> }[] = [];

  constructor(private readonly before?: { builds: Builds; moved: ReadonlySet<string> }) {}

  /** Notes that what is being built has read the quotes under a name. */
  readonly read = (name: string): void => void this.underWay.at(-1)?.reads.add(name);

  /** The key names the thing to the user, if it turns out to need itself. */
  once<T>(key: string, make: () => T): T {
    let build = this.done.get(key);
    if (!build) {
      build = this.inherited(key) ?? this.build(key, make);
      this.done.set(key, build);
    }
    const user = this.underWay.at(-1);
    if (user) for (const name of build.reads) user.reads.add(name);
    return build.outcome() as T;
  }

  /** The result of `make`, which is not kept, and the names whose quotes it rests on. */
  traced<T>(make: () => T): { result: T; names: ReadonlySet<string> } {
    const names = new Set<string>();
    this.underWay.push({ key: "", reads: names });
    try {
      return { result: make(), names };
    } finally {
      this.underWay.pop();
      names.forEach(this.read);
    }
  }

  private inherited(key: string): Build | undefined {
    const build = this.before?.builds.done.get(key);
    for (const name of build?.reads ?? []) if (this.before?.moved.has(name)) return undefined;
    return build;
  }

  private build(key: string, make: () => unknown): Build {
    const loop = this.underWay.findIndex((each) => each.key === key);
    if (loop >= 0) {
      const chain = [...this.underWay.slice(loop + 1).map((each) => each.key), key].join(", which needs ");
      throw new InputError(`The market is circular: ${key} needs ${chain}. Quote one of them outright.`);
    }
    const reads = new Set<string>();
    this.underWay.push({ key, reads });
    try {
      const value = make();
      return { reads, outcome: () => value };
    } catch (error) {
      const outcome = (): never => {
        throw error;
      };
      return { reads, outcome };
    } finally {
      this.underWay.pop();
    }
  }
}
