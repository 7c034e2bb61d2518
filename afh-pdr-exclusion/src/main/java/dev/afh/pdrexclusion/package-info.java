/** PDR-Exclusion, the baseline that excludes channels and never explores. */
@NullMarked
package dev.afh.pdrexclusion;

import org.jspecify.annotations.NullMarked;
