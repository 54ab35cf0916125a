// The tab Explain: the model in words, and the steps that the chosen method takes.
import { quiet } from "../dom";
import { OK } from "../engine/protocol";
import { methodOptions, ofModel } from "../shop/requests";
import { modelInputs } from "../shop/snapshot";
import { answerOf, plainText, View } from "./view";

new View({
  name: "Explain",
  inputs: ({ shop }) => [...modelInputs(shop), JSON.stringify(methodOptions(shop)), shop.algebra],
  controls: () => [quiet("The trace is of the method and the time limit that are chosen above.")],
  async answer({ shop }, { ask, show }) {
    const options = methodOptions(shop);
    const words = await ask(ofModel(shop, "explain", { options }));
    show(...answerOf(words, plainText), words.code === OK && quiet("Tracing…"));
    if (words.code !== OK) return;
    const traced = await ask(ofModel(shop, "explain", { options: [...options, ["trace", ""]] }));
    show(...answerOf(traced, plainText));
  },
});
