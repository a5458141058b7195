/* The figure, as `export figure` draws it, with links to the communities' cards. */

#include "export/report/page.h"

bool kith_page_drawing(const kith_page *page)
{
    fputs("<p class=\"muted\">Point at a node or a community for its name, and click for the "
          "members. "
          "<code>kith export SESSION figure</code> writes this as SVG, PDF or PNG.</p>\n"
          "<div class=\"card figure\">",
          page->out);
    kith_scene_write_svg(page->scene, page->out, true);
    fputs("</div>\n", page->out);
    return true;
}
