// The files that a split is written to, and how an earlier one is told from a file of the user's.
import type { Sort } from '../../runtime/files/output.ts';
import { HEADER } from './table/cells.ts';

export const SPLIT_TABLE: Sort = { noun: 'a split table', start: new RegExp(`^${HEADER}\\r?\\n(0,|$)`) };

export const AUDIT_REPORT: Sort = {
  noun: 'an audit report',
  start: /^<!doctype html>\s*<html lang="en">\s*<head>\s*(<meta [^>]*>\s*)*<title>Split audit of /,
};
