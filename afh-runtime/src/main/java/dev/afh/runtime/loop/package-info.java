/** The one loop between any link and a policy: the floor, the mask, pacing and scoring. */
@NullMarked
package dev.afh.runtime.loop;

import org.jspecify.annotations.NullMarked;
