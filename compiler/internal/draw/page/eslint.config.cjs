// The packages are those of the VS Code extension, through NODE_PATH.
const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  { files: ["walk.js"], languageOptions: { sourceType: "script", globals: { document: "readonly" } } },
  { files: ["*.cjs"], languageOptions: { globals: { process: "readonly" } } },
];
