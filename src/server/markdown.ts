// A model's text may come from anyone, so it must never become a link, an image or HTML.

export function plainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');
}

export function codeBlock(text: string, language = 'optim'): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Undoes `codeBlock` and `plainText`, for a client that shows text as it is. */
export function withoutMarkdown(markdown: string): string {
  return markdown.replace(
    /^(`{3,})\w*\n([^]*?)\n\1$|\\([!-/:-@[-`{-~])/gm,
    (_match, _fence, code?: string, escaped?: string) => code ?? escaped ?? '',
  );
}
