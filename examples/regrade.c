/* Prints what the console would show for one captured colour under a LUT.
 *
 *   cc regrade.c $(pkg-config --cflags --libs smashpost) -o regrade
 *   ./regrade stage.nutexb 200 100 50 */

#include <smashpost.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
  if (argc != 5) {
    fprintf(stderr, "usage: regrade LUT RED GREEN BLUE\n");
    return 2;
  }
  uint8_t pixel[3];
  for (int i = 0; i < 3; i++) pixel[i] = (uint8_t)atoi(argv[2 + i]);
  const smashpost_frame frame = {.pixel_format = "rgb24", .width = 1, .height = 1, .planes = {pixel}, .strides = {3}};

  smashpost_context* filter = smashpost_create();
  int status = smashpost_set_option(filter, "lut", argv[1]);
  if (status == SMASHPOST_OK) status = smashpost_process(filter, &frame, &frame);
  if (status == SMASHPOST_OK) {
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
  } else {
    fprintf(stderr, "%s\n", smashpost_last_error(filter));
  }
  smashpost_destroy(filter);
  return status == SMASHPOST_OK ? 0 : 1;
}
