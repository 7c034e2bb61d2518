/** eAFH. The algorithm is in {@code EafhSelector}, and its measure U in {@code Uncertainty}. */
@NullMarked
package dev.afh.eafh;

import org.jspecify.annotations.NullMarked;
