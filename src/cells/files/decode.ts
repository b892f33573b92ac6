/** Bytes to text. */
import { InputError } from "../../errors";
import { show } from "../cells";

export interface Decoded {
  readonly text: string;
  readonly encoding: string;
  /** What to tell the user, if nothing in the file says which code page it is in. */
  readonly doubt?: string;
}

const WESTERN = "windows-1252";
/** How an accent or a euro sign of UTF-8 looks in the western code page. */
const UTF8_AS_WESTERN = /[a-zA-Z]Ã[¡-¿]|Ã[¡-¿][a-z]|â‚¬/;
/** Cyrillic, Greek, Arabic and East Asian words come out as unbroken accents, as no western word does. */
const OTHER_ALPHABET = /[À-ÿ][¡-ÿ]{3}/;

/**
 * The letters of Central European, Mac and DOS text come out as signs within a word, as capitals after small letters,
 * or as the control codes that Windows-1252 leaves unused.
 */
const BROKEN_WORD =
  /[a-zà-ÿ][‚ƒ„†‡ˆ‰‹˜›¡¢£¤¥¦§¨¬¯±³¶¸¹¼½¾¿×÷ŠŽŸ]+[a-zà-ÿ]|[a-z]{2}[³¹¿‚ŽŠ](?![\p{L}\d])|[£¥¯¼][a-zà-ÿ]{3}|[\u0081\u008d\u008f\u0090\u009d]/u;
const WORDS_SHOWN = 3;

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((letter, i) => bytes[i] === letter.charCodeAt(0));
}

/** The encoding, by the byte-order mark, or by the zero bytes that UTF-16 gives to digits and Latin letters. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff"))
    throw new InputError("it is in UTF-32. Save it as UTF-8.");
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const start = bytes.subarray(0, 2000);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (8 * Math.abs(even - odd) <= start.length) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decoderOf(label: string): TextDecoder {
  try {
    return new TextDecoder(label.trim().replace(/^(?:cp)?(125\d)$/i, "windows-$1"), { fatal: true });
  } catch {
    throw new InputError(`${show(label)} is not a known encoding. Use one such as utf-8 or windows-1250.`);
  }
}

function decodeAs(bytes: Uint8Array, decoder: TextDecoder): string | undefined {
  try {
    // Node 20 reads Windows-1252 as Latin-1, which has no euro sign, unless it is asked to stream.
    return decoder.encoding === WESTERN ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes by what the file marks; failing that by `given`, as UTF-8, or in Windows' western code page. */
export function decode(bytes: Uint8Array, given?: string): Decoded {
  const stated = markedEncoding(bytes) ?? given;
  const decoder = decoderOf(stated ?? "utf-8");
  const text = decodeAs(bytes, decoder);
  if (text !== undefined) return { text, encoding: decoder.encoding };
  if (stated !== undefined)
    throw new InputError(`it is not valid ${decoder.encoding}, so it is damaged or cut short. Save it again as UTF-8.`);
  const western = decodeAs(bytes, decoderOf(WESTERN)) ?? "";
  refuseAt(western, UTF8_AS_WESTERN, "is UTF-8, but other bytes of the file are not. Save it again as UTF-8");
  refuseAt(western, OTHER_ALPHABET, "is not in a western code page. Save it as UTF-8, or give its encoding");
  refuseAt(
    western,
    BROKEN_WORD,
    "has letters that make no sense in the western code page. Save it as UTF-8, or give its encoding",
  );
  const words = [...new Set(western.match(/\p{L}{0,30}\P{ASCII}[^\s,;|"]{0,30}/gu))]
    .slice(0, WORDS_SHOWN)
    .map(show)
    .join(", ");
  const doubt = `It does not say which code page it is in, and was read as Windows-1252, which gives ${words}. If that is wrong, give its encoding, or save it as UTF-8.`;
  return { text: western, encoding: WESTERN, doubt };
}

function refuseAt(text: string, sign: RegExp, problem: string): void {
  const position = text.search(sign);
  if (position >= 0) throw new InputError(`row ${text.slice(0, position).split(/\r\n?|\n/).length} ${problem}.`);
}
