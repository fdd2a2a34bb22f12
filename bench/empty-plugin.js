// The least that any oxlint plugin costs: it is handed each file's tree, and does nothing with it.
export default {
  meta: { name: "empty" },
  rules: { nothing: { create: () => ({ Program() {} }) } },
};
