// Installs Debian's Chromium if there is no browser. If it cannot, `npm test` tries another way.
import { findSystemBrowser, installDebianChromium } from "./lib/systemBrowser.mjs";

if (!findSystemBrowser()) installDebianChromium();
