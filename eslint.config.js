import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/.venv/", "build/", "dist/", "**/out/", "internal/report/html/bundle/"] },
  js.configs.recommended,
  {
    files: ["internal/report/html/page/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // Text from users' files must never be parsed as markup.
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "outerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
];
