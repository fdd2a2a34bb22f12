export const ESLINT = "eslint@10.17.0";
export const TYPESCRIPT = "typescript@6.0.3";
export const NATIVE = "@typescript/native@npm:typescript@7.1.2";
export const JITI = "jiti@2.7.0";
