import { installNodePackages } from './packages.js';

installNodePackages();
