import path from "node:path";
import type { ObjectMember, ObjectTypes, Property, TypeFacts } from "../../model/facts.js";
import { type BoxSetting, PAYLOAD_READ, type Settings } from "../../model/settings.js";
import {
  classifyBoolean,
  getObjects,
  getStates,
  type States,
  union,
  without,
} from "../../model/states.js";
import { isDeclaredIn } from "../../projects/declared-in.js";
import { withSlashes } from "../../projects/paths.js";
import { cached, memoize } from "../../util/memo.js";

/** An object that holds a boolean. A value stands for its payload; a cell has an identity too. */
export interface Box {
  readonly kind: "value" | "cell";
  /** How to read the payload: `value`, `getValue()`, or `()` for a callable. */
  readonly read: string;
  readonly payload: States;
}

const USUAL_READS = ["value", "getValue()", "valueOf()", "current"];
const USUAL_NAMES = USUAL_READS.map((read) => read.replace("()", ""));
const BRAND_NAME = /^_*brand$|^__v_isRef$/i;
// Protobuf messages carry `$typeName` and `$unknown`, which describe them and are not data.
const METADATA_NAME = /^\$(?:typeName|unknown)$/;

function getReturnType(types: ObjectTypes, callable: TypeFacts | undefined): TypeFacts | undefined {
  const [only, other] = callable?.members ?? [];
  const signature = only?.kind === "object" && !other ? types.signatureOf(only) : undefined;
  return signature?.parameterCount === 0 ? signature.returns : undefined;
}

/** What reading gives, from the type of the property that is read or called. */
function getPayload(
  types: ObjectTypes,
  holder: TypeFacts | undefined,
  read: string,
): States | undefined {
  const type = read.endsWith("()") ? getReturnType(types, holder) : holder;
  return type && getStates(type);
}

/** A box may name its file as an import would: by the end of its path, with or without an extension. */
function isFrom(file: string, from: string): boolean {
  const stem = path.posix
    .normalize(withSlashes(from))
    .replace(/^(?:\.\.\/|\/)+|(?:\.d)?\.[cm]?[jt]sx?$/g, "");
  const anywhere = `**/${stem}?(.d)?(.?([cm])[jt]s?(x))`;
  return [from, anywhere].some((it) => isDeclaredIn(file, it, process.cwd()));
}

/** The payload that a setting or a `@tristate` tag names. */
function findDeclaredRead(
  types: ObjectTypes,
  object: ObjectMember,
  boxes: readonly BoxSetting[],
): string | undefined {
  const configured = boxes.find(({ name, from }) =>
    types
      .namesOf(object)
      .some(
        (type) =>
          type.name === name &&
          (from === undefined || type.files.some((file) => isFrom(file, from))),
      ),
  );
  if (configured) return configured.read;
  const [word = ""] = types.tagOf(object)?.trim().split(/\s/) ?? [];
  if (!PAYLOAD_READ.test(word)) return undefined;
  return getReturnType(types, types.propertyType(object, word)) ? `${word}()` : word;
}

function isBrand(types: ObjectTypes, object: ObjectMember, property: Property): boolean {
  if (property.isSymbolKeyed) return property.name !== "toStringTag";
  if (BRAND_NAME.test(property.name)) return true;
  const [only, other] = types.propertyType(object, property.name)?.members ?? [];
  return only?.kind === "sentinel" && !other;
}

function classifyShape(
  types: ObjectTypes,
  object: ObjectMember,
  read: string,
): Box["kind"] | undefined {
  const name = read.replace("()", "");
  const properties = types.propertiesOf(object).filter(({ isPublic }) => isPublic);
  const payload = properties.find((property) => property.name === name);
  if (read !== "()" && (!payload || payload.isOptional)) return undefined;

  const others = properties.filter((it) => it !== payload && !METADATA_NAME.test(it.name));
  const data = others.filter(({ isMethod }) => !isMethod);
  const isBranded = data.some((property) => isBrand(types, object, property));
  if (read === "()") return isBranded ? "cell" : undefined;
  if (read === "value" && isBranded) return "cell";

  // `getId()` beside the payload is data too. Methods that a framework's base class adds are not.
  const hasGetter = others.some(
    (it) => /^get(?!Value$)[A-Z]/.test(it.name) && it.file === payload?.file,
  );
  if (data.length > 0 || hasGetter) return undefined;
  return read === "current" ? "cell" : "value";
}

function classify(types: ObjectTypes, object: ObjectMember, settings: Settings): Box | undefined {
  const declared = findDeclaredRead(types, object, settings.boxes);
  if (declared !== undefined) {
    const payload = getPayload(
      types,
      types.propertyType(object, declared.replace("()", "")),
      declared,
    );
    return payload && { kind: "value", read: declared, payload };
  }

  types.expectProperties(object, ["matches", ...USUAL_NAMES]);
  const matches = getPayload(types, types.propertyType(object, "matches"), "matches");
  if (
    matches?.has("true") === true &&
    types.namesOf(object).some(({ name }) => name === "MediaQueryList")
  ) {
    return { kind: "cell", read: "matches", payload: matches };
  }
  const holders = [
    ...USUAL_NAMES.map((name) => types.propertyType(object, name)),
    { members: [object], refined: false },
  ];
  for (const [index, read] of [...USUAL_READS, "()"].entries()) {
    const payload = getPayload(types, holders[index], read);
    if (!payload || !classifyBoolean(payload, settings.markers)) continue;
    const extendsBoolean = types.namesOf(object).some(({ name }) => name === "Boolean");
    const kind = extendsBoolean ? "value" : classifyShape(types, object, read);
    if (kind) return { kind, read, payload };
  }
  return undefined;
}

const getVerdictCache = memoize<Settings, [], WeakMap<ObjectMember, Box | undefined>>(
  () => new WeakMap(),
);

/** The box that a value is whenever it is present. All of a union must be read alike. */
export function getBox(types: ObjectTypes, type: TypeFacts, settings: Settings): Box | undefined {
  let merged: Box | undefined;
  for (const object of getObjects(type)) {
    const box = cached(getVerdictCache(settings), object, () => classify(types, object, settings));
    if (!box || (merged && (merged.read !== box.read || merged.kind !== box.kind)))
      return undefined;
    merged = merged ? { ...box, payload: union(merged.payload, box.payload) } : box;
  }
  return merged;
}

/** Vue's `MaybeRef<boolean>`: a boolean, or a cell that holds one. */
export function isBooleanOrCell(types: ObjectTypes, type: TypeFacts, settings: Settings): boolean {
  const objects = type.members.filter((it) => it.kind === "object");
  return (
    objects.length > 0 &&
    classifyBoolean(without(getStates(type), ["object"]), settings.markers) !== undefined &&
    objects.some(
      (it) => getBox(types, { members: [it], refined: false }, settings)?.kind === "cell",
    )
  );
}
