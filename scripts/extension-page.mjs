// The page that VS Code shows for the extension. It can load no file of the package and there is no public address
// to link to, so the README, the user's manual and the pictures become one document.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './run.mjs';

export const EXTENSION_PAGE = 'dist/extension-page.md';

const README = 'README.md';
const REPOSITORY_ONLY = /^<!-- repository only -->$.*?^<!-- end -->\n/gms;
/** Code comes first, so that nothing in it is taken for a heading or a link. */
const CODE_OR_HEADING = /^```.*?^```|^(#+) ([^\n]*)/gms;
const CODE_OR_LINK = /^```.*?^```|`[^`\n]*`|(!?)\[([^\]]*)\]\(([^)\s]+)\)/gms;

const read = (file) => readFileSync(join(ROOT, file), 'utf8').replaceAll('\r\n', '\n').replace(REPOSITORY_ONLY, '');

/** As GitHub makes it, and so as the links in the docs spell it. */
const slugOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');

const anchorOf = (file, slug) => ['page', posix.basename(file, '.md'), slug].filter(Boolean).join('-');

function withAnchors(file, text) {
  return text.replace(CODE_OR_HEADING, (match, level, heading) => {
    if (!level) return match;
    const anchor = anchorOf(file, level === '#' ? '' : slugOf(heading));
    return `<a id="${anchor}"></a>\n\n${file === README ? '' : '#'}${match}`;
  });
}

/** A link to a file that is not on the page leaves only its words. */
function withInnerLinks(file, text, files) {
  return text.replace(CODE_OR_LINK, (match, isImage, words, address) => {
    if (!address || address.startsWith('https://')) return match;
    const [path, slug] = address.split('#');
    const target = path ? posix.join(posix.dirname(file), path) : file;
    if (!isImage) return files.includes(target) ? `[${words}](#${anchorOf(target, slug)})` : words;
    return `![${words}](data:image/${posix.extname(target).slice(1)};base64,${readFileSync(join(ROOT, target), 'base64')})`;
  });
}

/** The README, followed by the pages that its table lists. */
export function extensionPage() {
  const listed = [...read(README).matchAll(/^\| \[[^\]]*\]\((docs\/[\w-]+\.md)\)/gm)].map(([, file]) => file);
  const files = [README, ...listed];
  return files.map((file) => withInnerLinks(file, withAnchors(file, read(file)), files)).join('\n');
}
