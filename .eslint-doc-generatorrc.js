import prettier from "prettier";

export default {
  configEmoji: [
    ["recommended", "✅"],
    ["strict", "🔒"],
  ],
  ignoreConfig: ["bugs", "native", "typed"],
  ruleDocTitleFormat: "name",
  ruleListColumns: [
    "name",
    "description",
    "configsError",
    "configsWarn",
    "fixable",
    "hasSuggestions",
  ],
  ruleDocSectionInclude: ["When not to use it"],
  postprocess: async (content, filepath) =>
    prettier.format(content, { ...(await prettier.resolveConfig(filepath)), filepath }),
};
