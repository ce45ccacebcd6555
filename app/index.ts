export { InputError } from './runtime/errors.ts';
