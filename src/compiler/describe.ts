import type { Member, ObjectMember, TypeFacts } from "../model/facts.js";
import { cached, memoize } from "../util/memo.js";
import type { Compiler, CompilerNode, CompilerType } from "./compiler.js";

export const OPAQUE: TypeFacts = { members: [{ kind: "opaque" }], refined: false };

/** The members of a union, or any other type alone. */
export function getMembers(compiler: Compiler, type: CompilerType): readonly CompilerType[] {
  return type.flags & compiler.enums.TypeFlags.Union ? compiler.partsOf(type) : [type];
}

/** Turns a compiler's types into plain data, once for each type. */
class Describer {
  readonly #compiler: Compiler;
  readonly #facts = new Map<CompilerType, TypeFacts>();
  readonly #objects: CompilerType[] = [];
  #sentinelCount = 0;

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  factsOf(type: CompilerType | undefined): TypeFacts {
    return type ? cached(this.#facts, type, () => this.#describe(type)) : OPAQUE;
  }

  typeBehind({ id }: ObjectMember): CompilerType {
    const type = this.#objects[id];
    if (!type) throw new RangeError(`Object type ${id} belongs to another program.`);
    return type;
  }

  #describe(type: CompilerType): TypeFacts {
    const { checker, enums } = this.#compiler;
    const { TypeFlags } = enums;
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return OPAQUE;
    if (type.flags & TypeFlags.Never) return { members: [], refined: false };
    if (type.flags & TypeFlags.Union) {
      const parts = this.#compiler.partsOf(type).map((part) => this.factsOf(part));
      return {
        members: parts.flatMap((part) => part.members),
        refined: parts.some((part) => part.refined),
      };
    }
    const primitive = this.#primitive(type);
    if (primitive) return { members: [primitive], refined: false };

    const parts = type.flags & TypeFlags.Intersection ? this.#compiler.partsOf(type) : [type];
    if (parts.some((part) => part.flags & TypeFlags.Instantiable)) {
      const constraint = checker.getBaseConstraintOfType(type);
      if (constraint !== type) {
        const facts = this.factsOf(constraint);
        return { members: facts === OPAQUE ? [{ kind: "generic" }] : facts.members, refined: true };
      }
    }
    const branded = parts.find((part) => part !== type && this.#primitive(part));
    if (branded) return { members: this.factsOf(branded).members, refined: true };
    return { members: [{ kind: "object", id: this.#objects.push(type) - 1 }], refined: false };
  }

  #primitive(type: CompilerType): Member | undefined {
    const { TypeFlags } = this.#compiler.enums;
    const { flags, value } = type;
    if (flags & TypeFlags.BooleanLiteral) {
      return { kind: this.#compiler.isTrue(type) ? "true" : "false" };
    }
    if (flags & TypeFlags.Null) return { kind: "null" };
    if (flags & (TypeFlags.Undefined | TypeFlags.Void)) return { kind: "undefined" };
    if (flags & TypeFlags.StringLiteral) return { kind: "string", value: String(value) };
    if (flags & TypeFlags.StringLike) return { kind: "string" };
    if (flags & TypeFlags.NumberLiteral) return { kind: "number", value: String(value) };
    if (flags & (TypeFlags.NumberLike | TypeFlags.BigIntLike)) return { kind: "number" };
    if (flags & TypeFlags.UniqueESSymbol) {
      return { kind: "sentinel", id: this.#sentinelCount++, name: type.getSymbol()?.name ?? "" };
    }
    return flags & TypeFlags.ESSymbol ? { kind: "symbol" } : undefined;
  }
}

export const getDescriber = memoize((compiler: Compiler) => new Describer(compiler));

export function getFactsAt(compiler: Compiler, node: CompilerNode): TypeFacts {
  return getDescriber(compiler).factsOf(compiler.checker.getTypeAtLocation(node));
}

function getKinds({ members }: TypeFacts): Member["kind"][] {
  return members.map(({ kind }) => kind);
}

export function getKindsAt(compiler: Compiler, node: CompilerNode): Member["kind"][] {
  return getKinds(getFactsAt(compiler, node));
}

export function getKindsOfType(compiler: Compiler, type: CompilerType): Member["kind"][] {
  return getKinds(getDescriber(compiler).factsOf(type));
}
