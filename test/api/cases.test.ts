import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSourceFile, solve } from '../../src/api';
import { readArguments } from '../../src/cli/arguments';
import { expectResult } from '../problems';

const root = join(import.meta.dirname, '..', 'cases');

describe.each(readdirSync(root))('%s', (folder) => {
  for (const expected of JSON.parse(readFileSync(join(root, folder, 'expected.json'), 'utf8'))) {
    test([expected.file, ...(expected.args ?? [])].join(' '), async () => {
      const { file, options, extras } = readArguments([
        'solve',
        join(root, folder, expected.file),
        ...(expected.args ?? []),
      ]);
      const result = await solve(
        { file: { name: file, text: readSourceFile(file) }, readFile: readSourceFile },
        { options, ...extras },
      );
      const isFlagged = ({ message }) => new RegExp(expected.orFlagged, 'i').test(message);
      if (expected.orFlagged) return expect(result.diagnostics.filter(isFlagged)).not.toEqual([]);
      if (!expected.error) return expectResult(result, expected);
      const { mentions, ...place } = expected.error;
      expect(result.status).toBe('invalid');
      expect(result.diagnostics).toContainEqual(
        expect.objectContaining({
          severity: 'error',
          message: expect.stringMatching(new RegExp(mentions, 'i')),
          ...place,
        }),
      );
    });
  }
});
