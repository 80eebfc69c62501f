/* eslint-disable @typescript-eslint/no-require-imports -- only a problem with a workbook pays for loading these */

import type * as Zip from 'fflate';
import type * as Xml from 'saxen';

export const loadZip = (): typeof Zip => require('fflate') as typeof Zip;
export const loadXml = (): typeof Xml => require('saxen') as typeof Xml;
