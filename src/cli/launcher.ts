// Compiling the command takes longer than solving a small problem, so it starts from saved bytecode.
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { CachedScript } from './cached-script';

const command = new CachedScript(join(__dirname, 'command.js'));
// A solve is mostly over before thorough optimisation pays. V8 would refuse the bytecode if these were set first.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=150 --no-turbo-loop-peeling --wasm-tiering-budget=10000000');
command.run(require);
