/** The list of formats, which stands apart so that the reader depends on none of them. */
@NullMarked
package dev.afh.traces.formats;

import org.jspecify.annotations.NullMarked;
