package dev.tack.service.api;

import dev.tack.io.json.Numbers;
import dev.tack.io.request.NamedSeries;
import dev.tack.io.request.PairValues;
import dev.tack.io.request.Start;
import dev.tack.io.request.StateValues;
import dev.tack.io.request.Tensor;
import dev.tack.io.request.TransitionRows;
import dev.tack.io.request.TransitionTable;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MapSchema;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.Map;
import org.springdoc.core.utils.SpringDocUtils;

/** The schemas of the fields that come in several forms, which no one Java type describes. */
final class FormSchemas {
  private FormSchemas() {}

  static void register() {
    SpringDocUtils.getConfig()
        .replaceWithSchema(PairValues.class, reference("PairValues"))
        .replaceWithSchema(PolicyJson.class, reference("Policy"))
        .replaceWithSchema(Numbers.class, listOf(number().nullable(true)))
        .replaceWithSchema(NamedSeries.class, reference("NamedSeries"))
        .replaceWithSchema(NamedSeriesJson.class, reference("NamedSeries"))
        .replaceWithSchema(
            StateValues.class,
            mapOf(number())
                .description(
                    "{state: loss}, paid once on reaching that goal, or on being there when the"
                        + " horizon ends."))
        .replaceWithSchema(StateValuesJson.class, reference("StateValues"))
        .replaceWithSchema(Start.class, reference("Start"))
        .replaceWithSchema(TransitionTable.class, reference("TransitionTable"))
        .replaceWithSchema(Tensor.class, reference("Rewards"))
        .replaceWithSchema(TransitionRows.class, listOf(reference("TransitionRow")));
  }

  static Map<String, Schema<?>> definitions() {
    Schema<?> array = listOf(number());
    Schema<?> withGaps = listOf(number().nullable(true));
    Schema<?> named = mapOf(mapOf(number()));
    return Map.of(
        "PairValues",
        oneOf(
            "A value for each pair: an array in the order of pairs, {state: {action: value}}, or a"
                + " states by actions matrix. A policy may also be {state: action}. In a list, null"
                + " is an action that the state lacks, or a loss that was not seen.",
            listOf(number().nullable(true)).nullable(true),
            named,
            listOf(withGaps)),
        "Policy",
        oneOf(
            "{state: {action: probability}}, or with ?policy=array the probabilities in the order"
                + " of pairs. With a horizon, a list of those, one for each step.",
            named,
            array,
            listOf(named),
            listOf(array)),
        "Start",
        oneOf(
            "A state, or {state: probability}. Default: the first state.",
            new StringSchema(),
            mapOf(number())),
        "TransitionTable",
        new Schema<Object>()
            .description(
                "An object: Gymnasium's env.unwrapped.P, {state: {action: [[probability, next,"
                    + " reward, terminated]]}}. Or a list: pymdptoolbox's matrices."),
        "Rewards",
        new Schema<Object>()
            .description(
                "With P as matrices, nested lists: a reward for each state, for each state and"
                    + " action, or for each transition in P's shape."),
        "NamedSeries",
        new Schema<Object>()
            .description(
                "Signals or features, of which the latter may be words: {name: number}, or with a"
                    + " horizon {name: [a number for each step]}."),
        "StateValues",
        oneOf(
            "{state: value}. With a horizon, a list of those, one for each step.",
            mapOf(number()),
            listOf(mapOf(number()))),
        "Problem",
        new ObjectSchema()
            .description("An error, as RFC 9457 has it.")
            .addProperty("type", new StringSchema())
            .addProperty("title", new StringSchema())
            .addProperty("status", new IntegerSchema())
            .addProperty(
                "detail", new StringSchema().description("The cause, and what would mend it."))
            .addProperty(
                "openRound",
                new IntegerSchema()
                    .format("int64")
                    .description("With a conflict over rounds, the round that is open.")),
        "TransitionRow",
        new ObjectSchema()
            .description("One transition. Repeated rows add up. A whole number serves as a name.")
            .addProperty("state", new StringSchema())
            .addProperty("action", new StringSchema())
            .addProperty(
                "next",
                new StringSchema()
                    .description(
                        "Without it, nothing is known of where the pair leads, and sessions learn"
                            + " it. That needs a horizon."))
            .addProperty(
                "count",
                number()
                    .description(
                        "How often this was seen. The pair's rows are then a belief that is worth"
                            + " the sum of their counts."))
            .addProperty("probability", number().description("Default 1."))
            .addProperty("loss", number())
            .addProperty("reward", number().description("In place of loss."))
            .addProperty(
                "terminated",
                new BooleanSchema().description("True ends the episode, whatever next is."))
            .addProperty(
                "per", mapOf(number()).description("The amount of each signal that it pays for."))
            .addRequiredItem("state")
            .addRequiredItem("action")
            .addRequiredItem("next"));
  }

  private static Schema<?> oneOf(String description, Schema<?>... forms) {
    Schema<Object> schema = new Schema<>();
    schema.setDescription(description);
    for (Schema<?> form : forms) {
      schema.addOneOfItem(form);
    }
    return schema;
  }

  static Schema<?> reference(String name) {
    return new Schema<Object>().$ref(name);
  }

  private static Schema<?> number() {
    return new NumberSchema().format("double");
  }

  private static Schema<?> listOf(Schema<?> item) {
    return new ArraySchema().items(item);
  }

  private static Schema<?> mapOf(Schema<?> value) {
    return new MapSchema().additionalProperties(value);
  }
}
