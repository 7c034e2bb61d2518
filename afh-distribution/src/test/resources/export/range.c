/* Calls each function with a link that is out of range, and fails if one does anything. */
#include "afh_central.h"

#include <limits.h>
#include <string.h>

static afh_central central;
static unsigned char before[sizeof central];

static int is_refused(unsigned link) {
  const afh_report report = {.crc_ok_count = 1};
  uint8_t map[AFH_MAP_BYTES];
  afh_central_set_link_parameters(&central, link, 30000, 1);
  afh_central_set_link_subrating(&central, link, 2, 1);
  return !afh_central_connect_link(&central, link, 20000, 0, 1) &&
         !afh_central_on_link_report(&central, link, &report, map) &&
         !afh_central_disconnect_link(&central, link, 8) && !afh_central_loop(&central, link) &&
         memcmp(before, (const unsigned char *)&central, sizeof before) == 0;
}

int main(void) {
  uint8_t map[AFH_MAP_BYTES];
  afh_central_init(&central, map);
  int is_connected = afh_central_connect_link(&central, AFH_MAX_LINKS - 1, 20000, 0, 1);
  memcpy(before, &central, sizeof before);
  return !(is_connected && is_refused(AFH_MAX_LINKS) && is_refused(UINT_MAX));
}
