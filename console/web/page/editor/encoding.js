// @ts-check
// Turns a file's bytes into text to edit, and back.
import { objection } from "../kit/daemon.js";

const ctrlZ = "\x1a";

/** @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  // What pads a CP/M record after Ctrl-Z may be anything.
  const end = bytes.indexOf(ctrlZ.charCodeAt(0));
  try {
    new TextDecoder("UTF-8", { fatal: true }).decode(end < 0 ? bytes : bytes.subarray(0, end));
    return "UTF-8";
  } catch {
    return "Windows-1252";
  }
}

/**
 * @param {string} path
 * @param {Uint8Array} bytes
 * @returns {{text: string, lineEnd: string | undefined, encoding: string}} lines in text end in LF
 */
export function decode(path, bytes) {
  const encoding = encodingOf(bytes);
  const whole = new TextDecoder(encoding).decode(bytes);
  const [text = "", ...rest] = whole.split(ctrlZ);
  const recordSize = 128;
  if (/\.com$/i.test(path) || text.includes("\0") || rest.join("").length >= recordSize) {
    throw objection(`the file ${path} is not text, so it cannot be edited here`);
  }
  return { text: text.replace(/\r\n?/g, "\n"), lineEnd: /\r\n|\r|\n/.exec(text)?.[0], encoding };
}

/**
 * @param {string} text
 * @param {string | undefined} lineEnd is CP/M's, for a file that had none
 */
export const encode = (text, lineEnd = "\r\n") => text.replaceAll("\n", lineEnd);
