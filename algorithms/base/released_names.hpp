/// Keeps the released names of the helpers in `geobound::detail`.
///
/// Programs written for an earlier release may say `geobound::Edge` for `geobound::detail::Edge`. A header whose
/// helpers were public ends with GEOBOUND_RELEASED_NAMES, which lets both spellings work. Define
/// GEOBOUND_NO_RELEASED_NAMES to leave the old ones out, as geobound's own code does. A new helper needs none of this.
#pragma once

#ifdef GEOBOUND_NO_RELEASED_NAMES
#define GEOBOUND_RELEASED_NAMES(...) static_assert(true)
#else
#define GEOBOUND_RELEASED_NAMES(...) \
  namespace geobound {               \
  using __VA_ARGS__;                 \
  }                                  \
  static_assert(true)
#endif
