/**
 * What a simulation, a board and a proxy share: the stream of link events, the port for maps, and
 * the Link Layer's rules.
 */
@NullMarked
package dev.afh.link;

import org.jspecify.annotations.NullMarked;
