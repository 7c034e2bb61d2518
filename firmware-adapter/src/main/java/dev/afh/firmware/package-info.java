/** The host side of an nRF52840 with the SoftDevice Controller, and a virtual such board. */
@NullMarked
package dev.afh.firmware;

import org.jspecify.annotations.NullMarked;
