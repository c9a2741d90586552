/** The entities of HTML 4, which are those that PHP uses: a code point, and the names from there on. `-` skips one. */
const NAME_RUNS = `
  34 quot 38 amp 60 lt - gt
  160 nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro
  para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil
  Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave
  Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml
  igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute
  thorn yuml 338 OElig oelig 352 Scaron scaron 376 Yuml 402 fnof 710 circ 732 tilde
  913 Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho - Sigma Tau Upsilon Phi
  Chi Psi Omega 945 alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma
  tau upsilon phi chi psi omega 977 thetasym upsih 982 piv
  8194 ensp emsp 8201 thinsp 8204 zwnj zwj lrm rlm 8211 ndash mdash 8216 lsquo rsquo sbquo - ldquo rdquo bdquo - dagger
  Dagger bull 8230 hellip 8240 permil - prime Prime 8249 lsaquo rsaquo 8254 oline 8260 frasl 8364 euro 8465 image
  8472 weierp 8476 real 8482 trade 8501 alefsym 8592 larr uarr rarr darr harr 8629 crarr 8656 lArr uArr rArr dArr hArr
  8704 forall - part exist - empty - nabla isin notin - ni 8719 prod - sum minus 8727 lowast 8730 radic 8733 prop infin
  - ang 8743 and or cap cup int 8756 there4 8764 sim 8773 cong 8776 asymp 8800 ne equiv 8804 le ge 8834 sub sup nsub -
  sube supe 8853 oplus - otimes 8869 perp 8901 sdot 8968 lceil rceil lfloor rfloor 9001 lang rang 9674 loz
  9824 spades 9827 clubs - hearts diams`;

const CHARACTERS = charactersByName();
const NAMES = new Map([...CHARACTERS].map(([name, character]) => [character, name]));

export function isEntityName(name: string): boolean {
  return CHARACTERS.has(name);
}

/** @param doubleEncode Whether an entity that is already there is encoded again. */
export function encodeEntities(text: string, keepQuotes: boolean, doubleEncode: boolean): string {
  return text.replace(/&(?:#\d+|#x[\da-f]+|(\w+));|["&<>\xa0-\u2666]/gi, (match, name?: string) => {
    if (match.length === 1) return NAMES.has(match) && !(keepQuotes && match === '"') ? `&${NAMES.get(match)};` : match;
    return doubleEncode || (name !== undefined && !isEntityName(name)) ? `&amp;${match.slice(1)}` : match;
  });
}

export function decodeEntities(text: string, keepQuotes: boolean): string {
  return text.replace(/&(?:#(\d+|x[\da-f]+)|(\w+));/gi, (entity, number?: string, name?: string) => {
    const character = number === undefined ? CHARACTERS.get(name!) : printable(Number(`0${number}`));
    return character === undefined || character === "'" || (keepQuotes && character === '"') ? entity : character;
  });
}

function printable(codePoint: number): string | undefined {
  const character = codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined;
  return character !== undefined && /[\t\n\r]|[^\p{Cc}\p{Cs}]/u.test(character) ? character : undefined;
}

function charactersByName(): Map<string, string> {
  const characters = new Map<string, string>();
  let codePoint = 0;
  for (const word of NAME_RUNS.trim().split(/\s+/)) {
    if (/^\d/.test(word)) codePoint = Number(word);
    else if (word === '-') codePoint++;
    else characters.set(word, String.fromCodePoint(codePoint++));
  }
  return characters;
}
