// Paths start at the top of the repository, where `npm run check` runs ESLint.
import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", ".venv"] },
  js.configs.recommended,
  { files: ["xtask/**/*.js"], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ["crates/cp-report/page/*.js", "xtask/page/*.js"], languageOptions: { globals: globals.browser } },
];
