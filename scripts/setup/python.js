import { installPythonPackages } from './packages.js';

installPythonPackages();
