#include "net/model.h"
#include "screen/stage/atlas.h"
#include "support.h"

namespace smashpost::screen {

TEST_CASE("the atlas knows every stage, and finds each by either of its names") {
  CHECK(atlas().stages.size() == 114);
  CHECK(weights_file("stages.features").size() <= 8'000'000);
  for (const Stage& stage : atlas().stages) {
    CAPTURE(stage.folder);
    CHECK(find_stage(stage.folder) == &stage);
    CHECK(find_stage(stage.name)->name == stage.name);
    CHECK(stage.descriptors.size() / atlas().components == stage.places.size() / 8);
    CHECK(!stage.places.empty());
  }
  CHECK(stage_folder_of("yoshis story") == "yoshi_cartboard");
  CHECK(stage_folder_of("Town & City") == "animal_city");
  CHECK(find_stage("") == nullptr);
}

}  // namespace smashpost::screen
