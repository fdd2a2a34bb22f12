export const BOXES = `
import { OptionalBool } from "../../../src/runtime/index.js";
class Answer { constructor(readonly value: Tri) {} }
class Wrapper { constructor(private held: boolean) {} getValue() { return this.held; } }
class Interned { static YES = new Interned(true); private constructor(readonly value: Tri) {} }
/** @tristate state */
interface Tagged { state: Tri; note: string }
interface Listed { read(): Tri; note: string }
declare const brand: unique symbol;
interface Ref<Value> { value: Value; [brand]: true }
type Signal<Value> = (() => Value) & { [brand]: true };
`;

export const withBoxes = (parameters, body) => `export function f(${parameters}) { ${body} }`;
