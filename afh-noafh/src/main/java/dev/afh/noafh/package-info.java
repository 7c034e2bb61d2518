/** The baseline without adaptation. */
@NullMarked
package dev.afh.noafh;

import org.jspecify.annotations.NullMarked;
