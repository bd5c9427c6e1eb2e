import { quote, XmlArchiveError } from '../../errors/error.js';
import { isBlank, printText } from '../../xml/characters.js';
import { fitMarkup, MARKUP_TOKEN } from '../../xml/encode.js';

export const BLOCK_TYPE = 'application/xml';
export const BLOCK_START = `<script type="${BLOCK_TYPE}">`;

/** An HTML parser looks for these in a script's text: one ends it, and the other can hide its real end. */
const SCRIPT_TAG = /<(?=\/?script[\s/>])/gi;

/** The text of an archive, changed so that it can stand in a script block. An XML parser finds the same values. */
export function blockContent(archive: string): string {
  const safe = archive.replace(MARKUP_TOKEN, (token) => {
    if (token.startsWith('<!--')) return token.replace(SCRIPT_TAG, '\\u003C');
    if (token.startsWith('<![')) return onOneLine(printText(token.slice('<![CDATA['.length, -']]>'.length)));
    if (!token.startsWith('<')) return isBlank(token) ? token : onOneLine(token);
    // Values and names have their `<` escaped, so only a hook's own element or instruction can get here.
    if (token.search(SCRIPT_TAG) < 0) return token;
    throw new XmlArchiveError('UNSUPPORTED_VALUE', `${quote(token)} cannot stand in an HTML script block`, {
      remedy: 'In the hook that adds it, give the element another name, or a namespace with a prefix.',
    });
  });
  // ASCII reads the same whatever charset the page declares, or is served with.
  return fitMarkup(safe, 'us-ascii');
}

/** Formatters such as Prettier indent each line of a block, which would change a text of several lines. */
function onOneLine(printed: string): string {
  return printed.replaceAll('\n', '&#10;');
}
