// @ts-check
import js from "@eslint/js";
import globals from "globals";

const built = ["page/xterm/", "page/codemirror/"];
// These are older than the checks.
const unchecked = ["copy-xterm.js", "page/{api,connection,dom,list,machine,main,terminal,typist}.js"];

/** tsc passes over a script that does not ask to be checked. @type {import("eslint").Rule.RuleModule} */
const typeChecked = {
  create: (context) => ({
    Program(node) {
      if (!context.sourceCode.text.startsWith("// @ts-check\n")) context.report({ node, message: 'Start with "// @ts-check".' });
    },
  }),
};

export default [
  { ignores: [...built, ...unchecked] },
  js.configs.recommended,
  {
    plugins: { local: { rules: { "type-checked": typeChecked } } },
    rules: {
      "local/type-checked": "error",
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))],
    },
  },
  { files: ["page/**"], languageOptions: { globals: globals.browser } },
  { files: ["*.js"], languageOptions: { globals: globals.node } },
];
