// Packs what is in dist/ into multiplier.vsix, or into the file that the argument names.
import { writeFileSync } from 'node:fs';
import { createVSIX } from '@vscode/vsce';
import { EXTENSION_PAGE, extensionPage } from './extension-page.mjs';

writeFileSync(EXTENSION_PAGE, extensionPage());
await createVSIX({
  packagePath: process.argv[2] ?? 'multiplier.vsix',
  readmePath: EXTENSION_PAGE,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
  rewriteRelativeLinks: false,
});
