package dev.tack.service.api;

import static java.util.Objects.requireNonNull;

import dev.tack.io.clock.NamedRow;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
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
        .replaceWithSchema(NamedRow.class, reference("NamedRow"))
        .replaceWithSchema(Start.class, reference("Start"))
        .replaceWithSchema(TransitionTable.class, reference("TransitionTable"))
        .replaceWithSchema(Tensor.class, reference("Rewards"))
        .replaceWithSchema(TransitionRows.class, listOf(reference("TransitionRow")).nullable(true));
  }

  static Map<String, Schema<?>> definitions() {
    Schema<?> array = listOf(number());
    Schema<?> withGaps = listOf(number().nullable(true));
    Schema<?> named = mapOf(mapOf(number()));
    Schema<?> choices = mapOf(anything("An action, or {action: probability}."));
    choices.setNot(named);
    Schema<?> row = new Schema<Object>().not(number().nullable(true));
    Schema<?> rows = listOf(row);
    rows.setNot(listOf(withGaps));
    Map<String, Schema<?>> all =
        new HashMap<>(
            Map.<String, Schema<?>>of(
                "Name",
                anything("A string, or a whole number."),
                "PairValues",
                oneOf(
                    "A value for each pair: an array in the order of pairs, {state: {action:"
                        + " value}}, or a states by actions matrix. A policy may also be {state:"
                        + " action}, or with a horizon a list of policies. In a list, null is an"
                        + " action that the state lacks, or a loss that was not seen.",
                    listOf(number().nullable(true)).nullable(true),
                    named,
                    listOf(withGaps).minItems(1),
                    choices,
                    rows),
                "Policy",
                oneOf(
                    "{state: {action: probability}}, or with ?policy=array the probabilities in the"
                        + " order of pairs. With a horizon, a list of those, one for each step.",
                    named,
                    array,
                    listOf(named).minItems(1),
                    listOf(array).minItems(1)),
                "Start",
                oneOf(
                    "A state, or {state: probability}. Default: the first state.",
                    new StringSchema().nullable(true),
                    new IntegerSchema(),
                    mapOf(number())),
                "TransitionTable",
                new Schema<Object>()
                    .nullable(true)
                    .description(
                        "An object: Gymnasium's env.unwrapped.P, {state: {action: [[probability,"
                            + " next, reward, terminated]]}}. Or a list: pymdptoolbox's matrices."),
                "Rewards",
                new Schema<Object>()
                    .nullable(true)
                    .description(
                        "With P as matrices, nested lists: a reward for each state, for each state"
                            + " and action, or for each transition in P's shape."),
                "NamedSeries",
                new Schema<Object>()
                    .nullable(true)
                    .description(
                        "Signals or features, of which the latter may be words: {name: number}, or"
                            + " with a horizon {name: [a number for each step]}."),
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
                        "detail",
                        new StringSchema().description("The cause, and what would mend it."))
                    .addProperty(
                        "openRound",
                        new IntegerSchema()
                            .format("int64")
                            .description("With a conflict over rounds, the round that is open."))
                    .addRequiredItem("title")
                    .addRequiredItem("status")
                    .addRequiredItem("detail"),
                "TransitionRow",
                new ObjectSchema()
                    .description(
                        "One transition. Repeated rows add up. A whole number serves as a name.")
                    .addProperty("state", reference("Name"))
                    .addProperty("action", reference("Name"))
                    .addProperty(
                        "next",
                        anything(
                            "A name. Without it, nothing is known of where the pair leads, and"
                                + " sessions learn it. That needs a horizon."))
                    .addProperty(
                        "count",
                        number()
                            .nullable(true)
                            .description(
                                "How often this was seen. The pair's rows are then a belief that is"
                                    + " worth the sum of their counts."))
                    .addProperty("probability", number().description("Default 1."))
                    .addProperty(
                        "loss",
                        anything(
                            "A number. Infinity, also as text, marks an action that the state"
                                + " lacks."))
                    .addProperty("reward", anything("In place of loss."))
                    .addProperty(
                        "terminated", anything("True, or 1, ends the episode, whatever next is."))
                    .addProperty(
                        "per",
                        mapOf(number())
                            .nullable(true)
                            .description("The amount of each signal that it pays for."))
                    .addRequiredItem("state")
                    .addRequiredItem("action")));
    all.put(
        "NamedRow",
        new Schema<Object>()
            .description("An object: a time, a fleet's keys, and numbers, each under its name."));
    return all;
  }

  /** Adds the fields that a model has when it is written as formulas. */
  static void addFormulas(Schema<?> model) {
    Schema<?> grid =
        new ObjectSchema()
            .description("Each is a number, or a formula of numbers.")
            .addProperty("from", anything("The least value."))
            .addProperty("to", anything("The largest value. On a clock it may be left out."))
            .addProperty("by", anything("The spacing. Default 1."))
            .addProperty("start", anything("Of a state variable. Default: from."));
    BiConsumer<String, Schema<?>> field =
        (name, schema) -> model.addProperty(name, schema.nullable(true));
    field.accept(
        "parameters",
        mapOf(anything("A number.")).description("The numbers that differ from user to user."));
    field.accept("state", mapOf(grid).description("As formulas: the state's variables."));
    field.accept("action", mapOf(grid).description("As formulas: the action's variables."));
    field.accept(
        "chance",
        mapOf(anything("A law, such as {poisson: 5}."))
            .description("Independent draws, made anew in each step."));
    field.accept(
        "signals",
        listOf(new StringSchema()).description("Numbers from outside, which any formula may use."));
    field.accept(
        "known", listOf(new StringSchema()).description("The signals that are published ahead."));
    field.accept(
        "let",
        mapOf(anything("A number, a list or a formula."))
            .description("Names for parts of formulas."));
    field.accept(
        "next", mapOf(anything("A formula.")).description("Each state variable after a step."));
    field.accept("allow", anything("A formula: where an action exists."));
    field.accept("loss", anything("A formula: what a step costs."));
    field.accept("reward", anything("A formula, in place of loss."));
    field.accept("goal", anything("A formula of the state: where an episode ends."));
    field.accept(
        "every",
        new StringSchema()
            .description("Puts the model on a clock: a step, such as 30m, 1h, 1d or 1w."));
    field.accept(
        "ahead", new StringSchema().description("On a clock: how far to plan, such as 36h."));
    field.accept(
        "units",
        mapOf(new StringSchema())
            .description("The signals' units, to which a file's columns are converted."));
    field.accept(
        "carry",
        new BooleanSchema().description("Whether a round starts where the last one ended."));
    for (String either : List.of("horizon", "discount", "certainty", "endLoss")) {
      field.accept(
          either,
          anything(
              requireNonNull(model.getProperties().get(either)).getDescription()
                  + " With formulas, it may be one."));
    }
  }

  private static Schema<?> anything(String description) {
    return new Schema<Object>().description(description).nullable(true);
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

  static Schema<?> number() {
    return new NumberSchema().format("double");
  }

  private static Schema<?> listOf(Schema<?> item) {
    return new ArraySchema().items(item);
  }

  static Schema<?> mapOf(Schema<?> value) {
    return new MapSchema().additionalProperties(value);
  }
}
