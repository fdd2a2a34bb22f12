// What the engine uses of TypeScript 7's client. The build bundles it as `#bundled/native-client`.
export { NodeFlags, SyntaxKind } from "@typescript/native/ast";
export {
  API,
  IndexKind,
  ModuleKind,
  SignatureKind,
  SymbolFlags,
  TypeFlags,
  TypePredicateKind,
} from "@typescript/native/sync";
