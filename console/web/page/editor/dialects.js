// @ts-check
// What the editor knows of each language's syntax.

/**
 * @typedef {object} Dialect
 * @property {string} book the type of machine whose help covers it
 * @property {boolean} ignoresCase
 * @property {RegExp} word matches a word at the start of a text
 * @property {string} [lineComment] the usual start of one
 * @property {RegExp} comments matches a comment that needs no closing bracket
 * @property {RegExp} [bracket] matches the start of a comment that ends at ")"
 * @property {RegExp} strings
 * @property {RegExp} number matches a whole word
 * @property {string[]} keywords
 * @property {string[]} definers words that are followed by a new name
 * @property {string[]} quoters words that are followed by a word that is not run
 * @property {RegExp} [tag] matches a whole word that defines a name, which is its first group
 * @property {RegExp} [reference] matches a whole word that refers to a tag
 */

/** @param {string} text */
const list = (text) => text.trim().split(/\s+/);

/** @type {Dialect} */
const antforth = {
  book: "antforth",
  ignoresCase: true,
  word: /^\S+/,
  lineComment: "\\",
  comments: /^(\\G?|#!)(\s.*|$)/i,
  bracket: /^\((?=\s|$)/,
  strings: /^(S\\"\s(\\.|[^"])*"?|(S|C|\.|ABORT)"\s[^"]*"?|\.\(\s[^)]*\)?)/i,
  number: /^(#?-?\d+\.?|\$-?[\da-f]+\.?|%-?[01]+\.?|'.')$/i,
  keywords: list(`; IF ELSE THEN ENDIF BEGIN WHILE REPEAT UNTIL AGAIN DO ?DO LOOP +LOOP LEAVE UNLOOP EXIT RECURSE CASE OF ENDOF
    ENDCASE DOES> IMMEDIATE :NONAME [ ] END-CODE ;CODE [IF] [ELSE] [THEN] {: :} { } TO IS T{ -> }T`),
  definers: list(": CODE CREATE VARIABLE 2VARIABLE CONSTANT 2CONSTANT VALUE 2VALUE DEFER BUFFER: MARKER VOCABULARY LABEL"),
  quoters: list("CHAR [CHAR] ' ['] POSTPONE [COMPILE] INCLUDE REQUIRE SEE HELP [DEFINED] [UNDEFINED]"),
};

/** @type {Dialect} */
const rforth = {
  book: "rforth",
  ignoresCase: false,
  word: /^[^\s(]+/,
  comments: /^(?!)/,
  bracket: /^\(/,
  strings: /^['"][^\s(]+/,
  number: /^(-?\d+|0x[\da-fA-F]+|b[01]+)$/,
  keywords: list("; IF ELSE THEN BEGIN AGAIN? ret ret? CREATE DOES> IMMEDIATE IN"),
  definers: list(": => CONSTANT VARIABLE Dict EMPTY-WORD"),
  quoters: list("NATIVE SEE help"),
};

/** @type {Dialect} */
const salad = {
  book: "salad",
  ignoresCase: false,
  word: /^\S+/,
  lineComment: "\\",
  comments: /^\\(\s.*|$)/,
  bracket: /^\((?=\s|$)/,
  strings: /^"\s[^"]*"?/,
  number: /^\d+$/,
  keywords: list("; [ ] #[ ]# # #jmp #loop ` ret halt"),
  definers: ["c:"],
  quoters: list("' see help"),
};

/** @type {Dialect} */
const rfo = {
  book: "rfo",
  ignoresCase: false,
  word: /^[^\s;]+/,
  lineComment: ";;",
  comments: /^;.*/,
  strings: /^('|raw:)[^\s;]+/,
  number: /^(#\d+|x[\da-fA-F]+)$/,
  keywords: list("call ret jmp jmp? halt"),
  definers: [],
  quoters: [],
  tag: /^:(.+)$/,
  reference: /^&./,
};

/** CP/M's commands, and the assembly that is written for it. @type {Dialect} */
const cpm = {
  book: "cpm",
  ignoresCase: true,
  word: /^([^\s;,()]+|\S)/,
  lineComment: ";",
  comments: /^;.*/,
  strings: /^("[^"]*"|'[^']*')/,
  number: /^(\d+|\d[\da-f]*h|[01]+b)$/i,
  keywords: list("ORG EQU DB DW DS END CALL RET JP JR JMP DJNZ"),
  definers: [],
  quoters: [],
  tag: /^(\w{2,}):$/,
};

/** @type {Record<string, Dialect | undefined>} */
const dialects = { antforth, rforth, salad, rfo, cpm };

/**
 * @param {string} type of the machine
 * @param {string} name of the text
 */
export function dialectOf(type, name) {
  if (type === "cpm" && /\.(fth|fs|4th|f)$/i.test(name)) return antforth;
  return dialects[type] ?? antforth;
}
