/** The central: its connections, a selector for each, and the one map that they share. */
@NullMarked
package dev.afh.runtime.central;

import org.jspecify.annotations.NullMarked;
