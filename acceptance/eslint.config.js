import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { ignores: ["server/src/main/resources/**"], languageOptions: { globals: globals.node } },
  // The console, and the functions that tests run in its page.
  { files: ["server/src/main/resources/**/*.js", "acceptance/console*.js"], languageOptions: { globals: globals.browser } },
];
