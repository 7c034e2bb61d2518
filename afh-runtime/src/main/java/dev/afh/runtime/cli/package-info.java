/** The command line, and the wiring behind it. */
@NullMarked
package dev.afh.runtime.cli;

import org.jspecify.annotations.NullMarked;
