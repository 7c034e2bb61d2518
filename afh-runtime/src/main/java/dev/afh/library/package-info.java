/**
 * afh without the command line. Start at {@link dev.afh.library.Afh}.
 *
 * <p>This package and {@code dev.afh.api} are the supported Java surface. Every other package is
 * internal, and may change in any release.
 */
@NullMarked
package dev.afh.library;

import org.jspecify.annotations.NullMarked;
