// How to start a program on each platform.

/** One word of a command line that cmd.exe will read. On other platforms no shell is used, and it stays as it is. */
export function shellWord(word, platform = process.platform) {
  // A batch file that is found on the PATH under a quoted name loses its own folder, so plain words stay bare.
  if (platform !== 'win32' || /^[\w.:\\/@+=-]+$/.test(word)) return word;
  // A backslash before the closing quote would escape it.
  return `"${word.replace(/\\+$/, '$&$&')}"`;
}

/** The arguments for `spawn` and its kin. On Windows npm, code and a package's commands are .cmd files, which need a shell. */
export function launch(program, args, options = {}, platform = process.platform) {
  if (platform !== 'win32' || program.endsWith('.exe')) return [program, args, options];
  return [[program, ...args].map((word) => shellWord(word, platform)).join(' '), [], { ...options, shell: true }];
}
