/** Internal, as are all packages below it. Programs use {@code dev.afh.library}. */
@NullMarked
package dev.afh.runtime;

import org.jspecify.annotations.NullMarked;
