// `npm start`: builds the extension, solves an example, and opens it in VS Code if that is installed.
import { spawnSync } from 'node:child_process';
import { launch } from './launch.mjs';
import { installPackages, ROOT, runOrExit } from './run.mjs';

const EXAMPLE = 'examples/paper-3.optim';

installPackages();
runOrExit('npm', 'run', '--silent', 'package');
runOrExit('node', 'dist/cli.js', 'solve', EXAMPLE);

console.log('\nTo install the extension:  code --install-extension multiplier.vsix');
if (spawnSync(...launch('code', ['--version'])).status === 0) {
  // A window of its own, which leaves the user's extensions as they are.
  runOrExit('code', `--extensionDevelopmentPath=${ROOT}`, 'examples', EXAMPLE);
  console.log('In the new window, run "Solve Current Problem" (Ctrl+Enter).');
} else {
  console.log('or, in VS Code, run "Extensions: Install from VSIX..."');
  if (process.platform === 'linux') console.log('To try it in a browser:    npm run editor');
}
